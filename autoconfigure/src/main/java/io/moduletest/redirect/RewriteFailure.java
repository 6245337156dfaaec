package io.moduletest.redirect;

import io.moduletest.scope.PackageClaims;
import io.moduletest.scope.TestScope;
import io.moduletest.support.ClassFiles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.MethodTooLargeException;

/**
 * A class that could not be rewritten. Its methods are made to report their use instead, so that it fails the tests that
 * run it and no others. Where a use may go unseen, or cannot be put down to a test, each test gets a warning in the log.
 */
final class RewriteFailure {

    private final String className;
    private final Throwable cause;
    private final Set<@Nullable TestScope> users =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    /** Whether all of its methods report their use. */
    volatile boolean watched;

    RewriteFailure(String className, Throwable cause) {
        this.className = className;
        this.cause = cause;
    }

    String className() {
        return className;
    }

    Throwable cause() {
        return cause;
    }

    /** Null if the class cannot be watched. The JDK's need not be, since every test uses them. */
    byte @Nullable [] watch(byte[] bytes) {
        if (PackageClaims.isJdk(className)) {
            return null;
        }
        MethodPatch.Handler handler = (nothing, call) -> {
            TestScope scope = TestScope.current();
            users.add(scope != null ? scope : TestScope.starter());
            return null;
        };
        try {
            int number = HandlerTable.add(handler);
            List<PatchRewriter.Numbered> patches = new ArrayList<>();
            ClassFiles.visitMethods(new ClassReader(bytes), ClassReader.SKIP_CODE, (access, name, descriptor) -> {
                MethodPatch patch = name.equals("<init>")
                        ? MethodPatch.onReturn(className, name + descriptor, handler)
                        : MethodPatch.onEntry(className, name + descriptor, handler);
                patches.add(new PatchRewriter.Numbered(patch.ifPresent(), number));
                return null;
            });
            for (watched = true; ; watched = false) {
                try {
                    return PatchRewriter.rewrite(bytes, patches);
                } catch (MethodTooLargeException ex) {
                    if (!patches.removeIf(
                            each -> each.patch().method().equals(ex.getMethodName() + ex.getDescriptor()))) {
                        throw ex;
                    }
                }
            }
        } catch (RuntimeException | LinkageError ex) {
            watched = false;
            return null;
        }
    }

    void noteUse() {
        users.add(TestScope.current());
    }

    /** Whether the calling test has used the class since it last asked. */
    boolean takeUse() {
        boolean used = users.remove(TestScope.current()) || PackageClaims.isJdk(className);
        if (!used && (users.remove(null) || !watched)) {
            LogFactory.getLog(RewriteFailure.class)
                    .warn("module-test cannot rewrite " + className
                            + ". If this test uses it, its time and its requests are real: " + cause);
        }
        return used;
    }
}
