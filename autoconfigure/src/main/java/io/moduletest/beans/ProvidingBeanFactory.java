package io.moduletest.beans;

import org.apiguardian.api.API;

/** A bean factory that knows what the container injects without a bean definition, such as the event publisher. */
@API(status = API.Status.INTERNAL)
public interface ProvidingBeanFactory {

    boolean provides(Class<?> type);
}
