package io.moduletest.modules;

import io.moduletest.ModuleSlice;
import io.moduletest.beans.MethodBody;
import io.moduletest.setup.TestClasses;
import java.util.List;
import org.springframework.util.ClassUtils;

/** Foresees the classes that a test passes to {@link ModuleSlice#create}. */
final class CreatedTypes {

    private CreatedTypes() {}

    /** The class literals in the methods that call it. One too many costs only the infrastructure that it uses. */
    static List<Class<?>> in(TestClasses test) {
        return test.all().stream()
                .<Class<?>>flatMap(type -> MethodBody.allOf(type).stream()
                        .filter(CreatedTypes::creates)
                        .flatMap(body -> body.classLiterals().stream())
                        .map(name -> ClassUtils.resolveClassName(name, type.getClassLoader())))
                .distinct()
                .toList();
    }

    private static boolean creates(MethodBody body) {
        return body.calls().stream()
                .anyMatch(call -> call.className().equals(ModuleSlice.class.getName())
                        && call.name().equals("create"));
    }
}
