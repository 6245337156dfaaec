spring.profiles: { active: cloud, group.cloud: [test, dev] }
