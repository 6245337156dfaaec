package io.moduletest.redirect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.moduletest.scope.TestScope;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class MethodPatcherTests {

    static class Greeter {

        final String greeting = new String("Hello".toCharArray());

        String greet(long times, String name) {
            while (times-- > 1) {
                name += "!";
            }
            return greeting + " " + name;
        }

        static int length(String text) {
            return text.length();
        }

        double half(double value) throws IOException {
            return value / 2;
        }
    }

    static class Untouched {}

    @BeforeAll
    static void patch() {
        String greeter = Greeter.class.getName();
        MethodPatcher patcher = MethodPatcher.install(List.of(
                MethodPatch.onEntry(greeter, "greet(", (nothing, call) -> {
                    call[2] = ((String) call[2]).strip();
                    return call[2].equals("nobody") ? "Silence" : null;
                }),
                MethodPatch.onFieldRead(greeter, "greet(", "java.lang.String", (greeting, call) -> greeting + ","),
                MethodPatch.onResultOf(greeter, "length(", "length", (length, call) -> (int) length + 1),
                MethodPatch.onReturn(greeter, "half(", (half, call) -> {
                    if ((double) call[1] < 0) {
                        throw new IOException("negative");
                    }
                    return Math.ceil((double) half);
                })));
        assertThat(patcher.failure()).isNull();
    }

    @Test
    void aHandlerReplacesArgumentsAndFields() {
        assertThat(new Greeter().greet(3, " Ada ")).isEqualTo("Hello, Ada!!");
    }

    @Test
    void aResultOnEntrySkipsTheMethod() {
        assertThat(new Greeter().greet(3, "nobody")).isEqualTo("Silence");
    }

    @Test
    void aHandlerReplacesPrimitiveResults() throws IOException {
        assertThat(Greeter.length("abc")).isEqualTo(4);
        assertThat(new Greeter().half(3)).isEqualTo(2);
    }

    @Test
    void aCheckedExceptionReachesTheCallerAsItIs() {
        assertThatThrownBy(() -> new Greeter().half(-1)).isInstanceOf(IOException.class);
    }

    @Test
    void aPatchThatFindsNoMethodFailsTheTestsThatUseTheClass() {
        MethodPatcher patcher = MethodPatcher.install(
                List.of(MethodPatch.onEntry(Untouched.class.getName(), "gone(", (nothing, call) -> null)));

        try (TestScope.Binding user = TestScope.open().bind()) {
            assertThat(patcher.failure()).isNull();
            assertThat(new Untouched()).isNotNull();
            try (TestScope.Binding other = TestScope.open().bind()) {
                assertThat(patcher.failure()).isNull();
            }
            assertThat(patcher.failure().cause()).hasMessageContaining("lacks the expected method gone(");
        }
    }
}
