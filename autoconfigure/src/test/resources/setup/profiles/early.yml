spring.profiles.active: test,dev
