package io.moduletest.integration.realtime;

import io.moduletest.redirect.MethodPatch;
import io.moduletest.time.TimeRules;
import io.moduletest.time.core.TimelineThread;
import java.time.Instant;
import java.util.List;

/**
 * Connection pools, containers, loggers, network clients and build tools: they deal with the real world, and keep its time.
 */
final class RealTimeLibraries implements TimeRules {

    /** Reactive drivers do their I/O on threads that are shared, and a virtual time-out must not overtake it. */
    @Override
    public List<MethodPatch> timePatches() {
        return List.of(
                exchange("io.netty.util.concurrent.SingleThreadEventExecutor", "execute(Ljava/lang/Runnable;)"),
                exchange("java.lang.ProcessImpl", "onExit("),
                exchange("sun.nio.ch.AsynchronousSocketChannelImpl", "write("));
    }

    /** Boot reads the clock for each look-up of a property, and to ask the stack who reads would slow every test by a tenth. */
    @Override
    public List<MethodPatch> clockPatches() {
        return List.of(MethodPatch.onEntry(
                        "org.springframework.boot.context.properties.source.SoftReferenceConfigurationPropertyCache",
                        "now(",
                        (none, call) -> Instant.ofEpochMilli(System.currentTimeMillis()))
                .ifPresent());
    }

    private static MethodPatch exchange(String type, String method) {
        return MethodPatch.onEntry(type, method, (none, call) -> {
            TimelineThread me = TimelineThread.redirected();
            if (me != null) {
                me.timeline.realWork.addExchange(
                        "the I/O of a " + call[0].getClass().getName());
            }
            return null;
        });
    }

    /** A handshake may have another provider check the certificate, and a container is awaited through its driver. */
    @Override
    public List<String> realTimeThroughout() {
        return List.of("org.testcontainers.", "sun.security.ssl.");
    }

    @Override
    public List<String> realTime() {
        return List.of(
                "ch.qos.logback.",
                "com.github.dockerjava.",
                "com.intellij.",
                "com.zaxxer.hikari.",
                "io.netty.",
                "okhttp3.",
                "okio.",
                "org.apache.commons.dbcp2.",
                "org.apache.commons.pool2.",
                "org.apache.hc.",
                "org.apache.http.",
                "org.apache.logging.log4j.",
                "org.apache.maven.",
                "org.apache.tomcat.jdbc.",
                "org.eclipse.jetty.",
                "org.gradle.",
                // It keeps the zone in a static field.
                "org.h2.util.TimeZoneProvider",
                "org.jacoco.",
                "org.testcontainers.");
    }
}
