spring.profiles.default: dev
