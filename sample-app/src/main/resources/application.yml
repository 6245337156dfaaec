spring:
  application:
    name: shop
  jpa:
    open-in-view: false
payments:
  base-url: http://localhost:9090
