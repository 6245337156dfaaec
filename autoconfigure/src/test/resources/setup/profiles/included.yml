spring.profiles.include: test,dev
