package dev.flakeid.spring.internal.links;

import dev.flakeid.ErrorCode;
import dev.flakeid.InvalidIdException;
import dev.flakeid.spring.internal.number.LongIds;
import dev.flakeid.spring.internal.text.IdTextResolver;
import java.beans.PropertyDescriptor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.GenericConverter;
import org.springframework.util.NumberUtils;

/** Data REST sets a number from a JSON Patch without Jackson's deserializers, so their checks are repeated here. */
final class PatchedLongConverter implements GenericConverter {
    private final BeanFactory beans;

    PatchedLongConverter(BeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public Set<ConvertiblePair> getConvertibleTypes() {
        return Set.of(new ConvertiblePair(Double.class, Long.class));
    }

    @Override
    public @Nullable Object convert(@Nullable Object value, TypeDescriptor source, TypeDescriptor target) {
        if (!(value instanceof Double number)) {
            return null;
        }
        IdTextResolver texts = beans.getBean(IdTextResolver.class);
        if (texts.ofMarked(Long.class, target.getAnnotations()) == null) {
            checkUnmarked(texts.longIds(), target.getSource(), number);
        } else if (!LongIds.isExact(number) || number % 1 != 0) {
            throw new InvalidIdException(
                    ErrorCode.WRONG_FORMAT,
                    number.toString(),
                    0,
                    "a number with a fraction or an exponent has probably been rounded. Send the ID as a string");
        }
        return NumberUtils.convertNumberToTargetClass(number, Long.class);
    }

    private static void checkUnmarked(LongIds ids, Object member, double number) {
        Method accessor = member instanceof MethodParameter parameter ? parameter.getMethod() : null;
        PropertyDescriptor property = accessor == null ? null : BeanUtils.findPropertyForMethod(accessor);
        if (accessor != null && property != null) {
            ids.checkReading(accessor.getDeclaringClass(), property.getName(), number);
        } else if (member instanceof Field field) {
            ids.checkReading(field.getDeclaringClass(), field.getName(), number);
        } else {
            ids.checkReading(null, "", number);
        }
    }
}
