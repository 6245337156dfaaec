package io.moduletest.mocks;

import io.moduletest.scope.TestScope;
import io.moduletest.settings.Environments;
import io.moduletest.settings.SliceSettings;
import io.moduletest.time.Flusher;
import io.moduletest.time.spring.SliceTime;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.core.ResolvableType;

/** Real mocks on a real timeline, for tests that each need YAML of their own. */
final class MocksHarness implements AfterEachCallback {

    private final Deque<Runnable> cleanUp = new ArrayDeque<>();
    private SliceTime time;

    SliceMocks open(String section, String... presets) {
        SliceSettings settings = Environments.settings("module-test:\n" + section.indent(2), presets);
        Set<String> packages = Set.of(getClass().getPackageName());
        TestScope scope = TestScope.open();
        TestScope.Binding binding = scope.bind();
        SliceTime opened = SliceTime.open(settings, packages, Set.of(), scope);
        time = opened;
        cleanUp.push(() -> {
            opened.stop();
            opened.close();
            binding.close();
            scope.close();
        });
        SliceMocks mocks = SliceMocks.open(settings, time, packages, getClass().getClassLoader());
        cleanUp.push(mocks::close);
        return mocks;
    }

    /** A mock with these entries, of which the first is on line 4. */
    <T> T mock(Class<T> type, String... answers) {
        String entries =
                Arrays.stream(answers).map(answer -> "    - " + answer + "\n").collect(Collectors.joining());
        return mockOf(open("mocks:\n  " + type.getName() + ":\n" + entries), type, "bean");
    }

    static <T> T mockOf(SliceMocks mocks, Class<T> type, String name) {
        return type.cast(mocks.create(ResolvableType.forClass(type), name));
    }

    Flusher flusher() {
        return time.flusher();
    }

    @Override
    public void afterEach(ExtensionContext context) {
        cleanUp.forEach(Runnable::run);
    }
}
