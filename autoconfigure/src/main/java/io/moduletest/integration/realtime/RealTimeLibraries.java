package io.moduletest.integration.realtime;

import io.moduletest.time.TimeRules;
import java.util.List;

/** Connection pools, containers, loggers and network clients: they wait for I/O, which no task can hurry. */
final class RealTimeLibraries implements TimeRules {

    @Override
    public List<String> realTime() {
        return List.of(
                "ch.qos.logback.",
                "com.github.dockerjava.",
                "com.zaxxer.hikari.",
                "io.netty.",
                "okhttp3.",
                "okio.",
                "org.apache.commons.dbcp2.",
                "org.apache.commons.pool2.",
                "org.apache.hc.",
                "org.apache.http.",
                "org.apache.logging.log4j.",
                "org.apache.tomcat.jdbc.",
                "org.eclipse.jetty.",
                "org.testcontainers.");
    }
}
