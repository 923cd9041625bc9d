export { type Awaitable, Deadline, readTimeout } from "./deadline.js";
export type { RedisArgument, RedisClient } from "./redis-clients.js";
export { redisKeys } from "./redis-keys.js";
export { type RedisScripts, redisScripts } from "./redis-scripts.js";
export { StoreError } from "./store-error.js";
