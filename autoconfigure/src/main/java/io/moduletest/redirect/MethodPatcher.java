package io.moduletest.redirect;

import io.moduletest.scope.PackageClaims;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Applies a set of {@link MethodPatch}es for the life of the JVM. A class that never loads costs nothing. */
@API(status = API.Status.INTERNAL)
public final class MethodPatcher {

    private final Map<String, List<PatchRewriter.Numbered>> byClass = new HashMap<>();

    private final Editor editor = new Editor();

    private MethodPatcher() {}

    /** Returns once the classes are patched, or will be as they load. */
    public static MethodPatcher install(List<MethodPatch> patches) {
        MethodPatcher patcher = new MethodPatcher();
        for (MethodPatch patch : patches) {
            patcher.byClass
                    .computeIfAbsent(patch.className(), name -> new ArrayList<>())
                    .add(new PatchRewriter.Numbered(patch, HandlerTable.add(patch.handler())));
        }
        ClassTransformer.add(patcher.editor);
        ClassTransformer.catchUp(patcher.editor);
        return patcher;
    }

    /** A class that could not be patched, and that the calling test has used since it last asked. */
    public @Nullable Failure failure() {
        RewriteFailure failure = editor.failureOfThisTest();
        return failure == null ? null : new Failure(failure.className(), failure.cause());
    }

    public record Failure(String className, Throwable cause) {}

    private final class Editor extends ClassEditor {

        /** A handler knows a library's types as this library's class loader has them. */
        @Override
        boolean covers(String className, @Nullable ClassLoader loader) {
            return byClass.containsKey(className)
                    && (PackageClaims.isJdk(className) || loader == MethodPatcher.class.getClassLoader());
        }

        @Override
        boolean needsEditing(Class<?> type) {
            return true;
        }

        @Override
        byte[] edit(String className, byte[] bytes) {
            return PatchRewriter.rewrite(bytes, Objects.requireNonNull(byClass.get(className)));
        }
    }
}
