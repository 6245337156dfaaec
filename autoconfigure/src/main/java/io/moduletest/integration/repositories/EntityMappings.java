package io.moduletest.integration.repositories;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Modifier;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.cglib.proxy.Enhancer;
import org.springframework.cglib.proxy.MethodInterceptor;
import org.springframework.data.mapping.Association;
import org.springframework.data.mapping.context.AbstractMappingContext;
import org.springframework.data.mapping.model.AnnotationBasedPersistentProperty;
import org.springframework.data.mapping.model.BasicPersistentEntity;
import org.springframework.data.mapping.model.Property;
import org.springframework.data.mapping.model.SimpleTypeHolder;

/** What Spring Data knows about entities that have no store: their properties, ids and associations. */
abstract class EntityMappings
        extends AbstractMappingContext<
                BasicPersistentEntity<?, EntityMappings.EntityProperty>, EntityMappings.EntityProperty> {

    /** The subclass is generated, since the parameter of its one method has another package in each generation of Spring Data. */
    static EntityMappings of(Set<Class<?>> entities) {
        Enhancer subclass = new Enhancer();
        subclass.setSuperclass(EntityMappings.class);
        subclass.setCallback(
                (MethodInterceptor) (self, method, arguments, inherited) -> Modifier.isAbstract(method.getModifiers())
                        ? BeanUtils.instantiateClass(
                                BasicPersistentEntity.class.getConstructor(method.getParameterTypes()), arguments)
                        : inherited.invokeSuper(self, arguments));
        EntityMappings mappings = (EntityMappings) subclass.create();
        mappings.setInitialEntitySet(entities);
        return mappings;
    }

    @Override
    protected EntityProperty createPersistentProperty(
            Property property, BasicPersistentEntity<?, EntityProperty> owner, SimpleTypeHolder simpleTypes) {
        return new EntityProperty(property, owner, simpleTypes);
    }

    /** Each store has annotations of its own, under the same simple names. */
    static final class EntityProperty extends AnnotationBasedPersistentProperty<EntityProperty> {

        EntityProperty(
                Property property, BasicPersistentEntity<?, EntityProperty> owner, SimpleTypeHolder simpleTypes) {
            super(property, owner, simpleTypes);
        }

        @Override
        @API(status = API.Status.INTERNAL)
        public boolean isIdProperty() {
            Predicate<AnnotatedElement> marksId = member -> has(member, "(Embedded|Mongo)?Id");
            return members().anyMatch(marksId)
                    || (getName().equals("id")
                            && Stream.of(getOwner().getType().getDeclaredFields())
                                    .noneMatch(marksId));
        }

        @Override
        public boolean isAssociation() {
            return super.isAssociation() || members().anyMatch(member -> has(member, "(One|Many)To(One|Many)"));
        }

        @Override
        public @Nullable Class<?> getAssociationTargetType() {
            return isAssociation()
                    ? Objects.requireNonNullElseGet(super.getAssociationTargetType(), this::getActualType)
                    : null;
        }

        @Override
        protected Association<EntityProperty> createAssociation() {
            return new Association<>(this, null);
        }

        private Stream<AnnotatedElement> members() {
            return Stream.<AnnotatedElement>concat(Stream.ofNullable(getField()), Stream.ofNullable(getGetter()));
        }

        private static boolean has(AnnotatedElement member, String simpleName) {
            return Stream.of(member.getAnnotations())
                    .anyMatch(annotation ->
                            annotation.annotationType().getSimpleName().matches(simpleName));
        }
    }
}
