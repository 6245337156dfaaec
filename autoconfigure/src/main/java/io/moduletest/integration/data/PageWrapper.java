package io.moduletest.integration.data;

import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Mapping;
import io.moduletest.values.GenericType;
import io.moduletest.values.PropertyModel;
import io.moduletest.values.ValueConverter;
import io.moduletest.values.ValueMismatch;
import io.moduletest.values.ValueWrapper;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.PageRequest;

/**
 * A {@code Page} or a {@code Slice}.
 */
final class PageWrapper implements ValueWrapper {

    @Override
    public Object empty(GenericType content) {
        return Page.empty();
    }

    /** From a list, or from a mapping with the keys under which a page is commonly serialized. */
    @Override
    public @Nullable Object of(YamlNode node, GenericType element, ValueConverter values) {
        if (node.isNull()) {
            return null;
        }
        if (!(node instanceof Mapping mapping) || values.isExact() || isAnItem(mapping)) {
            List<?> content = values.items(node, element);
            return new PageImpl<>(content);
        }
        Parts<?> parts =
                (Parts<?>) Objects.requireNonNull(values.convert(node, new GenericType(Parts.class, List.of(element))));
        List<?> content = Objects.requireNonNullElse(parts.content(), List.of());
        int size = Objects.requireNonNullElse(parts.size(), Math.max(content.size(), 1));
        long before = (long) parts.number() * size;
        long total = Objects.requireNonNullElse(parts.totalElements(), before + content.size());
        if (parts.number() < 0
                || size < Math.max(content.size(), 1)
                || (!content.isEmpty() && total < before + content.size())) {
            throw new ValueMismatch(
                    node.location(), "The page's 'number', 'size' and 'total-elements' do not fit its content.");
        }
        return new PageImpl<>(content, PageRequest.of(parts.number(), size), total);
    }

    private static boolean isAnItem(Mapping mapping) {
        PropertyModel parts = PropertyModel.of(Parts.class);
        return mapping.indexOf("content") < 0
                && !mapping.entries().stream().allMatch(entry -> parts.takes(parts.property(entry.key())));
    }

    private record Parts<T>(
            @Nullable List<T> content,
            int number,
            @Nullable Integer size,
            @Nullable Long totalElements) {}
}
