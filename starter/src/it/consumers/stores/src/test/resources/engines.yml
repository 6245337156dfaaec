spring.flyway.enabled: false
spring.liquibase.enabled: true
---
spring.config.activate.on-profile: hsql
spring.datasource.url: jdbc:hsqldb:file:production;ifexists=true
---
spring.config.activate.on-profile: derby
spring.datasource.url: jdbc:derby:production
# Hibernate 7 has no dialect for it.
spring.autoconfigure.exclude:
  - org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration
  - org.springframework.boot.autoconfigure.orm.jpa.HibernateJpaAutoConfiguration
