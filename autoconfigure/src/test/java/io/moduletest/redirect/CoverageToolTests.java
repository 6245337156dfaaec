package io.moduletest.redirect;

import static java.util.concurrent.TimeUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.io.InputStream;
import java.time.Instant;
import java.util.concurrent.Callable;
import org.jacoco.core.analysis.Analyzer;
import org.jacoco.core.analysis.CoverageBuilder;
import org.jacoco.core.analysis.IMethodCoverage;
import org.jacoco.core.data.ExecutionDataStore;
import org.jacoco.core.data.SessionInfoStore;
import org.jacoco.core.instr.Instrumenter;
import org.jacoco.core.runtime.LoggerRuntime;
import org.jacoco.core.runtime.RuntimeData;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

/** JaCoCo's agent instruments a class before any retransforming agent sees it, and so does this test. */
@ModuleTest(CoverageToolTests.Anchor.class)
class CoverageToolTests {

    @Test
    void anInstrumentedClassIsRedirectedAndStillReportsItsCoverage(@Autowired Flusher flusher) throws Exception {
        String name = Measured.class.getName();
        byte[] original;
        try (InputStream in = Measured.class.getResourceAsStream("CoverageToolTests$Measured.class")) {
            original = in.readAllBytes();
        }
        LoggerRuntime runtime = new LoggerRuntime();
        RuntimeData data = new RuntimeData();
        runtime.startup(data);
        Class<?> instrumented = new OneClassLoader().define(name, new Instrumenter(runtime).instrument(original, name));
        Instant start = flusher.now();

        Object result = ((Callable<?>) instrumented.getConstructor().newInstance()).call();

        assertThat(result).isEqualTo(start.plusSeconds(3600));
        ExecutionDataStore executions = new ExecutionDataStore();
        data.collect(executions, new SessionInfoStore(), false);
        runtime.shutdown();
        CoverageBuilder coverage = new CoverageBuilder();
        new Analyzer(executions, coverage).analyzeClass(original, name);
        assertThat(coverage.getClasses().iterator().next().getMethods())
                .extracting(
                        IMethodCoverage::getName,
                        method -> method.getLineCounter().getCoveredRatio())
                .contains(tuple("call", 1.0), tuple("unused", 0.0));
    }

    static class Anchor {}

    public static class Measured implements Callable<Instant> {
        @Override
        public Instant call() throws InterruptedException {
            HOURS.sleep(1);
            return Instant.now();
        }

        long unused() {
            return System.nanoTime();
        }
    }

    private static final class OneClassLoader extends ClassLoader {
        OneClassLoader() {
            super(CoverageToolTests.class.getClassLoader());
        }

        Class<?> define(String name, byte[] bytes) {
            return defineClass(name, bytes, 0, bytes.length);
        }
    }
}
