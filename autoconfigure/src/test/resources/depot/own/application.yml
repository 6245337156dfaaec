spring:
  datasource:
    url: jdbc:h2:mem:production;IFEXISTS=TRUE;MODE=PostgreSQL
    hikari:
      auto-commit: false
  jpa:
    hibernate:
      ddl-auto: create-drop
    properties:
      jakarta.persistence.jdbc.url: jdbc:h2:mem:production;IFEXISTS=TRUE
  sql:
    init:
      username: production
