spring.application.name: shop
spring.config.import: ${import.mode:}configserver:${config.url}
---
spring.config.activate.on-profile: test
greeting: local
module-test.presets:
  off:
    properties.spring.cloud.config.enabled: false
  by-url:
    http.config:
      url: ${config.url}
      stubs: &stubs
        - request: GET /shop/**
          body: { name: shop, profiles: [test], propertySources: [{ name: stub, source: { motto: stubbed } }] }
  by-property:
    http.config: { url-property: config.url, stubs: *stubs }
  real:
    http.config: { url: "${config.url}", passthrough: true }
