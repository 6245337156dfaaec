package io.moduletest.integration;

import io.moduletest.mocks.MockRules;
import io.moduletest.time.TimeRules;
import java.lang.reflect.Method;
import java.util.List;

/** Groovy calls a method through the object's meta class, which Mockito's own mocks leave real. */
final class GroovyIntegration implements MockRules, TimeRules {

    @Override
    public List<String> hiddenClockReaders() {
        return List.of("org.codehaus.groovy.runtime.");
    }

    @Override
    public boolean needsMockitosMaker(Method method) {
        return method.getReturnType().getName().equals("groovy.lang.MetaClass");
    }
}
