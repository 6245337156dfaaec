package io.moduletest.wiring;

import java.io.IOException;
import org.apiguardian.api.API;
import org.springframework.core.io.Resource;

/** The points at which a slice steps into the refresh of its context. */
@API(status = API.Status.INTERNAL)
public interface RefreshHooks {

    /** Leaves out of a scan's result what must not become part of a module. */
    default Resource[] filterScan(Resource[] found) throws IOException {
        return found;
    }

    /** All definitions are there and all conditions are decided, but no bean has been created. */
    default void definitionsComplete() {}

    /** The post-processors are in place, and the beans come next. */
    default void beforeBeans() {}
}
