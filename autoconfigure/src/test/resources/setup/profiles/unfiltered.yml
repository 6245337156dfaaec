spring.profiles.active: "@stage@"
