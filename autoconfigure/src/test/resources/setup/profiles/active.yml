spring.profiles.active: dev,cloud
