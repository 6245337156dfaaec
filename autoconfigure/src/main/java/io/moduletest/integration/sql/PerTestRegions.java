package io.moduletest.integration.sql;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.hibernate.boot.spi.SessionFactoryOptions;
import org.hibernate.cache.cfg.spi.DomainDataRegionBuildingContext;
import org.hibernate.cache.cfg.spi.DomainDataRegionConfig;
import org.hibernate.cache.spi.support.DomainDataStorageAccess;
import org.hibernate.cache.spi.support.RegionFactoryTemplate;
import org.hibernate.cache.spi.support.StorageAccess;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.jspecify.annotations.Nullable;

/** A second-level cache in which each test has its own entries. It takes the place of the application's provider. */
final class PerTestRegions extends RegionFactoryTemplate {

    private static final long serialVersionUID = 1;

    private final transient SharedStore store;

    PerTestRegions(SharedStore store) {
        this.store = store;
    }

    @Override
    protected DomainDataStorageAccess createDomainDataStorageAccess(
            DomainDataRegionConfig region, DomainDataRegionBuildingContext context) {
        return new Entries();
    }

    @Override
    protected StorageAccess createQueryResultsRegionStorageAccess(String region, SessionFactoryImplementor factory) {
        return new Entries();
    }

    @Override
    protected StorageAccess createTimestampsRegionStorageAccess(String region, SessionFactoryImplementor factory) {
        return new Entries();
    }

    @Override
    protected void prepareForUse(SessionFactoryOptions options, Map<String, Object> properties) {}

    @Override
    protected void releaseFromUse() {}

    private final class Entries implements DomainDataStorageAccess {

        @SuppressWarnings("unchecked")
        private Map<Object, Object> entries() {
            return store.leases().isEmpty()
                    ? new HashMap<>()
                    : (Map<Object, Object>) store.lease().own(this, ConcurrentHashMap::new);
        }

        @Override
        public @Nullable Object getFromCache(Object key, SharedSessionContractImplementor session) {
            return entries().get(key);
        }

        @Override
        public void putIntoCache(Object key, Object value, SharedSessionContractImplementor session) {
            entries().put(key, value);
        }

        @Override
        public boolean contains(Object key) {
            return entries().containsKey(key);
        }

        @Override
        public void evictData() {
            entries().clear();
        }

        @Override
        public void evictData(Object key) {
            entries().remove(key);
        }

        @Override
        public void release() {}
    }
}
