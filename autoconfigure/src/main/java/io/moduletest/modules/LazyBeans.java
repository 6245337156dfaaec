package io.moduletest.modules;

import org.apiguardian.api.API;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Puts off the creation of a bean until its first use. */
@API(status = API.Status.INTERNAL)
public final class LazyBeans {

    private LazyBeans() {}

    public static void defer(String name, DefaultListableBeanFactory beans) {
        Class<?> type = beans.getType(name, false);
        // Such a bean has work to do at the end of the start, and nothing else would ask for it.
        boolean worksAtStart = type != null && SmartInitializingSingleton.class.isAssignableFrom(type);
        if (!worksAtStart
                && beans.getBeanDefinition(name) instanceof AbstractBeanDefinition definition
                && definition.getLazyInit() == null) {
            definition.setLazyInit(true);
        }
    }
}
