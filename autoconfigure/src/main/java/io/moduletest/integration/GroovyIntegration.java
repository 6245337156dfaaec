package io.moduletest.integration;

import io.moduletest.mocks.MockRules;
import java.lang.reflect.Method;

/** Groovy calls a method through the object's meta class, which Mockito's own mocks leave real. */
final class GroovyIntegration implements MockRules {

    @Override
    public boolean needsMockitosMaker(Method method) {
        return method.getReturnType().getName().equals("groovy.lang.MetaClass");
    }
}
