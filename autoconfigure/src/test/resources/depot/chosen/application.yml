spring:
  datasource:
    url: jdbc:absent:production
    driver-class-name: com.example.AbsentDriver
    hikari:
      jdbc-url: ${PRODUCTION_URL}
  jpa:
    database-platform: com.example.AbsentDialect
