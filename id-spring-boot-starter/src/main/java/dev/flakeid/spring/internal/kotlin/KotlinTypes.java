package dev.flakeid.spring.internal.kotlin;

import dev.flakeid.spi.TypedId;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import kotlin.jvm.JvmClassMappingKt;
import kotlin.reflect.KClass;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;
import kotlin.reflect.KProperty;
import kotlin.reflect.KType;
import kotlin.reflect.full.KCallables;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.springframework.core.KotlinDetector;
import org.springframework.core.MethodParameter;

/** Gives the class that the source declares: {@code CartId} for a field that the JVM knows as a {@code long}. */
public final class KotlinTypes {
    private static final ClassValue<Optional<TypedId<Object>>> VALUE_CLASSES = new ClassValue<>() {
        @Override
        @SuppressWarnings("unchecked")
        protected Optional<TypedId<Object>> computeValue(Class<?> type) {
            return KotlinDetector.isInlineClass(type) ? TypedId.ofMapped((Class<Object>) type) : Optional.empty();
        }
    };

    private KotlinTypes() {}

    /** Returns the wrapper of a value class that can hold an ID, and empty for any other class. */
    public static Optional<TypedId<Object>> valueClass(Class<?> type) {
        return VALUE_CLASSES.get(type);
    }

    /** Returns the value in such a class, and any other object as it is. */
    public static Object unboxed(Object id) {
        return valueClass(id.getClass()).map(box -> box.unwrap(id)).orElse(id);
    }

    public static Class<?> declaredClass(Field field) {
        return canReflectOn(field.getDeclaringClass()) ? Reflection.of(field) : field.getType();
    }

    public static Class<?> declaredClass(MethodParameter parameter) {
        Method method = parameter.getMethod();
        return method != null && canReflectOn(method.getDeclaringClass())
                ? Reflection.of(method, parameter)
                : parameter.getParameterType();
    }

    private static boolean canReflectOn(Class<?> type) {
        return KotlinDetector.isKotlinReflectPresent() && KotlinDetector.isKotlinType(type);
    }

    /** Loaded only where kotlin-reflect is present. */
    private static final class Reflection {
        static Class<?> of(Field field) {
            KProperty<?> property = ReflectJvmMapping.getKotlinProperty(field);
            return property == null ? field.getType() : valueClassOr(property.getReturnType(), field.getType());
        }

        static Class<?> of(Method method, MethodParameter parameter) {
            KFunction<?> function = ReflectJvmMapping.getKotlinFunction(method);
            List<KParameter> parameters = function == null ? List.of() : KCallables.getValueParameters(function);
            int index = parameter.getParameterIndex();
            return index < 0 || index >= parameters.size()
                    ? parameter.getParameterType()
                    : valueClassOr(parameters.get(index).getType(), parameter.getParameterType());
        }

        private static Class<?> valueClassOr(KType type, Class<?> compiled) {
            return type.getClassifier() instanceof KClass<?> declared && declared.isValue()
                    ? JvmClassMappingKt.getJavaClass(declared)
                    : compiled;
        }
    }
}
