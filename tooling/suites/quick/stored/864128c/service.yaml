pass: "ZTHKbm-ior1HyVX5tiPHgF2TcRp4X0NvQ2A2T9duv8c"
salt: "v8KxTIxtmD4tDPqXrd9DFA"
sign-key: sign.pem
gen: 2
trust-proxy: true
login-limit: 5
login-window: 10m
auth:
  password:
    alice: 6fa4acb5df11e1ecb37b2388ea4fa4cd51e8b6f7398fadf223fd0efd3449ed16.531b2bdc305f13c2445d6ee033f4586d
