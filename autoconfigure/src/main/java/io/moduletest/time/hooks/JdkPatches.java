package io.moduletest.time.hooks;

import io.moduletest.redirect.ClassWatch;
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
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;

/** Decides when the JDK is patched: its clock once a class loads that reads it, and its threads once a test needs them. */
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

    /** What every slice loads. It reads the clock only for itself, or along with threads. */
    private static final List<String> ALWAYS_LOADED = List.of(
            "org.mockito.",
            "org.springframework.aop.",
            "org.springframework.beans.",
            "org.springframework.boot.context.",
            "org.springframework.context.",
            "org.springframework.core.",
            "org.springframework.scheduling.",
            "org.springframework.test.context.",
            "org.springframework.util.",
            "org.yaml.");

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
        } else if (text.contains("java.time.")) {
            // As an expression names it, which will call it by reflection.
            CLOCK.require();
        }
    }

    static void require() {
        CLOCK.require();
        THREADS.require();
    }

    /** For a test in that zone. */
    static synchronized void watchFor(ZoneId zone) {
        if (!zone.equals(ZoneId.systemDefault())) {
            CLOCK.require();
        } else if (!watching && !CLOCK.isInstalled()) {
            watching = true;
            ClassFiles.MemberTest readsClock = JdkPatches::readsClock;
            ClassWatch.start(JdkPatches::mayReadClock, type -> {
                if (ClassFiles.refersTo(type, readsClock)) {
                    CLOCK.require();
                }
            });
        }
    }

    private static boolean mayReadClock(String className) {
        return !CLOCK.isInstalled()
                && !PackageClaims.isUnder(className, WaitSite.REAL)
                && !PackageClaims.isUnder(className, ALWAYS_LOADED)
                && !PackageClaims.isThisLibrary(className);
    }

    private static boolean readsClock(String owner, String name, String descriptor) {
        return switch (owner) {
            case "java/time/Clock", "java/time/InstantSource" -> name.startsWith("system") || name.startsWith("tick");
            case "java/util/Date" -> name.equals("<init>") && descriptor.equals("()V");
            case "java/util/Calendar", "java/util/GregorianCalendar" ->
                name.equals("<init>") || name.equals("getInstance");
            default -> (name.equals("now") || name.equals("dateNow")) && owner.startsWith("java/time/");
        };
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
