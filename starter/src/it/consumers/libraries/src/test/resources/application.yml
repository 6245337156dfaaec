spring:
  application.name: shop
  data.rest.base-path: /api
  cloud.config.import-check.enabled: false
