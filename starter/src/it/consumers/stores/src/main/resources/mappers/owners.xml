<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="consumer.mappers.Owners">
    <select id="all" resultType="string">select owner from account order by id</select>
    <insert id="add">insert into account (owner) values (#{owner})</insert>
</mapper>
