spring.profiles.include: dev
