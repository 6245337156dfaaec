spring.profiles.active: ${NO_SUCH_STAGE},dev
