spring:
  datasource:
    url: jdbc:absent:production
  flyway:
    url: jdbc:absent:production
  liquibase:
    enabled: false
    drop-first: true
    url: jdbc:absent:production
  jpa:
    hibernate:
      ddl-auto: update
mybatis:
  mapper-locations: classpath:mappers/*.xml
