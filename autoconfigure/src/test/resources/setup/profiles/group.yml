spring.profiles: { active: cloud, group.cloud: dev }
