resilience4j:
  retry.instances.partner: { max-attempts: 3, wait-duration: 1m, enable-exponential-backoff: true, exponential-backoff-multiplier: 2 }
  circuitbreaker:
    configs.default: { sliding-window-size: 2, minimum-number-of-calls: 2, wait-duration-in-open-state: 1h, slow-call-duration-threshold: 1m }
    instances.automatic: { base-config: default, automatic-transition-from-open-to-half-open-enabled: true }
  ratelimiter.instances:
    strict: { limit-for-period: 1, limit-refresh-period: 1m, timeout-duration: 0 }
    patient: { limit-for-period: 1, limit-refresh-period: 1m, timeout-duration: 90s }
  timelimiter.configs.default.timeout-duration: 300ms
  bulkhead.instances.single: { max-concurrent-calls: 1, max-wait-duration: 1m }
  thread-pool-bulkhead.instances.pooled: { core-thread-pool-size: 1, max-thread-pool-size: 1, queue-capacity: 1 }
