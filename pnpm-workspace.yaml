packages:
  - examples/go-and-node
  - packages/*
  - tooling

# The set-up runs with no terminal to ask at.
confirmModulesPurge: false

# pnpm would install these optional peers. They are large, so tooling/suites/frameworks installs them instead.
overrides:
  "@tokenport/http>fastify": "-"
  "@tokenport/http>next": "-"
