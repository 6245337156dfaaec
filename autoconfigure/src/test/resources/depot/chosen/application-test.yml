spring:
  config:
    activate:
      on-profile: chosen
  datasource:
    url: jdbc:h2:mem:from-the-file
  jpa:
    database-platform: org.hibernate.dialect.H2Dialect
