package io.moduletest.setup;

import io.moduletest.support.Integrations;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.convert.converter.ConverterFactory;
import org.springframework.core.convert.converter.GenericConverter;
import org.springframework.core.convert.support.ConfigurableConversionService;

/** Boot's conversions. Setting them up is slow, so a slice uses the shared ones until something adds its own. */
final class SliceConversionService implements ConfigurableConversionService {

    private volatile @Nullable ApplicationConversionService own;

    private ConversionService current() {
        return Objects.requireNonNullElseGet(own, ApplicationConversionService::getSharedInstance);
    }

    private ConversionService convertingTo(Class<?> target) {
        BeanFactoryPostProcessor converters =
                Integrations.first(SetupRules.class, library -> library.convertersTo(target));
        if (converters != null) {
            add(converters, target);
        }
        return current();
    }

    private synchronized void add(BeanFactoryPostProcessor converters, Class<?> target) {
        if (!current().canConvert(String.class, target)) {
            DefaultListableBeanFactory holder = new DefaultListableBeanFactory();
            holder.setConversionService(modifiable());
            converters.postProcessBeanFactory(holder);
        }
    }

    private synchronized ApplicationConversionService modifiable() {
        ApplicationConversionService service = Objects.requireNonNullElseGet(own, ApplicationConversionService::new);
        own = service;
        return service;
    }

    @Override
    public boolean canConvert(@Nullable Class<?> source, Class<?> target) {
        return convertingTo(target).canConvert(source, target);
    }

    @Override
    public boolean canConvert(@Nullable TypeDescriptor source, TypeDescriptor target) {
        return convertingTo(target.getType()).canConvert(source, target);
    }

    @Override
    public <T> @Nullable T convert(@Nullable Object value, Class<T> target) {
        return convertingTo(target).convert(value, target);
    }

    @Override
    public @Nullable Object convert(@Nullable Object value, @Nullable TypeDescriptor source, TypeDescriptor target) {
        return convertingTo(target.getType()).convert(value, source, target);
    }

    @Override
    public void addConverter(Converter<?, ?> converter) {
        modifiable().addConverter(converter);
    }

    @Override
    public <S, T> void addConverter(Class<S> source, Class<T> target, Converter<? super S, ? extends T> converter) {
        modifiable().addConverter(source, target, converter);
    }

    @Override
    public void addConverter(GenericConverter converter) {
        modifiable().addConverter(converter);
    }

    @Override
    public void addConverterFactory(ConverterFactory<?, ?> factory) {
        modifiable().addConverterFactory(factory);
    }

    @Override
    public void removeConvertible(Class<?> source, Class<?> target) {
        modifiable().removeConvertible(source, target);
    }
}
