package io.moduletest.http.clients;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.support.Integrations;
import io.moduletest.testing.Cases;
import io.moduletest.testing.ColdJvm;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.ClassUtils;

class HookedClientTests {

    private static final ClassLoader LOADER = HookedClientTests.class.getClassLoader();

    @Test
    void everyClientOfThisBuildHasTheClassesThatArePatched() {
        assertThat(Integrations.collect(ClientRules.class, ClientRules::clients))
                .hasSizeGreaterThanOrEqualTo(9)
                .allSatisfy(client -> {
                    assertThat(ClassUtils.isPresent(client.api(), LOADER))
                            .as(client.api())
                            .isTrue();
                    assertThat(client.problem(LOADER)).isNull();
                });
    }

    @Test
    void anAbsentClientIsNoProblem() {
        assertThat(new HookedClient("absent.Client", ClientPatches.owned("absent.Inside")).problem(LOADER))
                .isNull();
    }

    @Test
    void aTestIsToldWhenAnUpgradeHasMovedAPatchedClass(@TempDir Path folder) throws Exception {
        assertThat(ColdJvm.run(folder, Upgraded.class).output())
                .contains("Cannot capture the requests of okhttp3.OkHttpClient: this version of it has no"
                        + " okhttp3.internal.connection.ConnectInterceptor. Upgrade module-test")
                .contains("module-test.redirect: false");
    }

    static final class Upgraded {

        public static void main(String[] arguments) throws Exception {
            List<URL> path = new ArrayList<>();
            for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
                path.add(Path.of(entry).toUri().toURL());
            }
            ClassLoader loader = new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
                @Override
                public URL findResource(String name) {
                    return name.endsWith("/ConnectInterceptor.class") ? null : super.findResource(name);
                }
            };
            Thread.currentThread().setContextClassLoader(loader);
            Object failure = loader.loadClass(Cases.class.getName())
                    .getMethod("failureOf", Class.class)
                    .invoke(null, loader.loadClass(AnyCase.class.getName()));
            System.out.println(failure);
        }
    }

    @ModuleTest(AnyCase.Module.class)
    static class AnyCase {

        @Test
        void runs() {}

        static class Module {}
    }
}
