package io.moduletest.time.hooks;

import io.moduletest.redirect.CallWatch;
import io.moduletest.redirect.LazyPatches;
import io.moduletest.redirect.MethodPatch;
import io.moduletest.scope.PackageClaims;
import io.moduletest.support.ClassFiles;
import io.moduletest.support.Integrations;
import io.moduletest.time.TimeRules;
import io.moduletest.time.concurrent.ManagedPool;
import io.moduletest.time.concurrent.PoolTwins;
import io.moduletest.time.concurrent.Promises;
import io.moduletest.time.core.RealWork;
import io.moduletest.time.core.TimelineThread;
import io.moduletest.time.core.WaitSite;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.asm.ClassReader;

/** Decides when the JDK is patched: its clock before that is first read, and its threads once a test needs them. */
final class JdkPatches {

    /** As they stand in a class file. A class that names none of them can neither start a thread nor park. */
    private static final List<String> SIGNS = Stream.of(
                    List.of(
                            "java.lang.Thread",
                            "java.util.Timer",
                            ".concurrent.",
                            ".scheduling.",
                            ".task.",
                            "io.moduletest.time."),
                    Integrations.collect(TimeRules.class, TimeRules::threadMakers),
                    Integrations.collect(TimeRules.class, TimeRules::waitingTools),
                    Integrations.collect(TimeRules.class, TimeRules::asynchronousTypes))
            .flatMap(List::stream)
            .map(name -> name.replace('.', '/'))
            .toList();

    private static final List<String> HIDDEN_READINGS =
            Integrations.collect(TimeRules.class, TimeRules::hiddenClockReaders).stream()
                    .map(name -> name.replace('.', '/'))
                    .toList();

    private static final String SPRING = "org.springframework.";

    private static final String BOOT = SPRING + "boot.";

    /** What every slice loads. It reads the clock only for itself, or along with threads. */
    private static final List<String> ALWAYS_LOADED = List.of(
            "io.moduletest.",
            "jakarta.persistence.",
            "jakarta.servlet.",
            "org.apache.commons.logging.",
            "org.mockito.",
            "org.slf4j.",
            "org.yaml.",
            SPRING + "aop.",
            SPRING + "asm.",
            SPRING + "beans.",
            SPRING + "context.",
            SPRING + "core.",
            SPRING + "format.",
            SPRING + "jndi.",
            SPRING + "mock.",
            SPRING + "objenesis.",
            SPRING + "scheduling.",
            SPRING + "test.context.",
            SPRING + "transaction.",
            SPRING + "util.",
            SPRING + "web.context.",
            BOOT + "Application",
            BOOT + "SpringApplication",
            BOOT + "ansi.",
            BOOT + "bootstrap.",
            BOOT + "cloud.",
            BOOT + "context.",
            BOOT + "convert.",
            BOOT + "env.",
            BOOT + "logging.",
            BOOT + "origin.",
            BOOT + "support.",
            BOOT + "test.");

    private static final LazyPatches CLOCK = new LazyPatches(() -> Stream.concat(
                    ClockPatches.all().stream(),
                    Integrations.<TimeRules, MethodPatch>collect(TimeRules.class, TimeRules::clockPatches).stream())
            .toList());

    private static final LazyPatches THREADS = new LazyPatches(JdkPatches::ofThreads);

    /** Guarded by the class. */
    private static boolean watching;

    private JdkPatches() {}

    /** Given each class of the application or of a test, before it runs. */
    static void requireFor(byte[] classFile) {
        String text = THREADS.isInstalled() ? "" : new String(classFile, StandardCharsets.ISO_8859_1);
        if (SIGNS.stream().anyMatch(text::contains)) {
            require();
        } else if (text.contains("SimpleDateFormat")
                || (!text.isEmpty() && ClassFiles.refersTo(new ClassReader(classFile), JdkPatches::isReading))) {
            // A format takes its zone from a calendar.
            CLOCK.require();
        }
    }

    static void require() {
        CLOCK.require();
        THREADS.require();
    }

    static synchronized void watchForClocks() {
        if (!watching && !CLOCK.isInstalled()) {
            watching = true;
            CallWatch.start(
                    JdkPatches::mayReadClock, JdkPatches::isReading, JdkPatches::leadsToReadings, CLOCK::require);
        }
    }

    private static boolean mayReadClock(String className) {
        // The JDK's own classes among these are proxies and accessors, whose files it would be futile to look for.
        return !CLOCK.isInstalled()
                && !PackageClaims.isJdk(className)
                && !PackageClaims.isUnder(className, WaitSite.REAL)
                && !PackageClaims.isUnder(className, ALWAYS_LOADED);
    }

    private static boolean isReading(String owner, String name, String descriptor) {
        return switch (owner) {
            case "java/time/ZoneId" -> name.equals("systemDefault");
            case "java/util/Date" -> name.equals("<init>") && descriptor.equals("()V");
            case "java/util/Calendar", "java/util/GregorianCalendar" ->
                name.equals("<init>") || name.equals("getInstance");
            default ->
                ((name.equals("now") || name.equals("dateNow")) && owner.startsWith("java/time/"))
                        || leadsToReadings(owner, name, descriptor);
        };
    }

    /** Only these count in a static initializer, whose own readings are real. */
    @SuppressWarnings("UnusedVariable")
    private static boolean leadsToReadings(String owner, String name, String descriptor) {
        return (owner.equals("java/time/Clock") || owner.equals("java/time/InstantSource"))
                ? name.startsWith("system") || name.startsWith("tick")
                : PackageClaims.isUnder(owner, HIDDEN_READINGS);
    }

    private static List<MethodPatch> ofThreads() {
        // What the patches need on every thread must be loaded before the first of them runs.
        RealWork.wakes(Thread.currentThread());
        TimelineThread.current();
        ManagedPool.any();
        Promises.followed(SIGNS);
        PoolTwins.of(SIGNS);
        return Stream.of(
                        ParkPatches.all(),
                        ThreadPatches.all(),
                        PoolPatches.all(),
                        ExecutorPatches.all(),
                        ForkJoinPatches.all(),
                        PromisePatches.all(),
                        Integrations.collect(TimeRules.class, TimeRules::timePatches))
                .flatMap(List::stream)
                .toList();
    }

    static void verify() {
        CLOCK.verify();
        THREADS.verify();
    }
}
