spring.profiles: { active: dev, group.test: extra }
