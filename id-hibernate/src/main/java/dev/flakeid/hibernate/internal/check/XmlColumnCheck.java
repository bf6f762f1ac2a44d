package dev.flakeid.hibernate.internal.check;

import dev.flakeid.IdValue;
import dev.flakeid.hibernate.internal.mapping.MappedAttribute;
import dev.flakeid.hibernate.internal.mapping.Warnings;
import dev.flakeid.spi.TypedId;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.hibernate.boot.Metadata;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.mapping.BasicValue;
import org.hibernate.type.BasicType;
import org.hibernate.type.descriptor.java.spi.XmlJavaType;
import org.hibernate.type.format.jaxb.JaxbXmlFormatMapper;
import org.jspecify.annotations.Nullable;

/** Finds the IDs in an XML column that JAXB would commit and then not read. It writes a typed ID as an empty element. */
public final class XmlColumnCheck {
    private static final String XML = "jakarta.xml.bind.annotation.";

    private final MappedAttribute column;
    private final Set<Class<?>> seen = new HashSet<>();

    private XmlColumnCheck(MappedAttribute column) {
        this.column = column;
    }

    public static void run(Metadata metadata, SessionFactoryImplementor factory) {
        for (MappedAttribute attribute : MappedAttribute.all(metadata)) {
            if (attribute.value() instanceof BasicValue value
                    && value.getType() instanceof BasicType<?> type
                    && type.getJavaTypeDescriptor() instanceof XmlJavaType<?> content
                    && factory.getSessionFactoryOptions().getXmlFormatMapper() instanceof JaxbXmlFormatMapper) {
                new XmlColumnCheck(attribute).visit(content.getJavaType(), null);
            }
        }
    }

    private void visit(@Nullable Type type, @Nullable Field holder) {
        if (type instanceof ParameterizedType generic) {
            visit(generic.getRawType(), holder);
            Arrays.stream(generic.getActualTypeArguments()).forEach(argument -> visit(argument, holder));
        } else if (type instanceof Class<?> plain && !isHandled(plain)) {
            visitClass(plain, holder);
        }
    }

    private void visitClass(Class<?> type, @Nullable Field holder) {
        if (type.isArray()) {
            visit(type.getComponentType(), holder);
        } else if (IdValue.class.isAssignableFrom(type) || TypedId.of(type).isPresent()) {
            if (holder != null) {
                Warnings.ofMapping(("The XML column %s holds a %s in %s.%s, which JAXB cannot read back and may lose."
                                + " Give that property an @XmlJavaTypeAdapter")
                        .formatted(
                                column,
                                type.getSimpleName(),
                                holder.getDeclaringClass().getName(),
                                holder.getName()));
            }
        } else if (!type.getName().startsWith("java.") && seen.add(type)) {
            visit(type.getGenericSuperclass(), holder);
            for (Field field : type.getDeclaredFields()) {
                if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0 && !isHandled(field)) {
                    visit(field.getGenericType(), field);
                }
            }
        }
    }

    private static boolean isHandled(Field field) {
        Class<?> owner = field.getDeclaringClass();
        return hasAdapterOrIsLeftOut(field)
                || hasAdapterOrIsLeftOut(owner.getPackage())
                || Arrays.stream(owner.getDeclaredMethods())
                        .anyMatch(method ->
                                MappedAttribute.isMemberOf(method, field.getName()) && hasAdapterOrIsLeftOut(method));
    }

    private static boolean isHandled(Class<?> type) {
        return type.isPrimitive() || hasAdapterOrIsLeftOut(type);
    }

    /** Goes by names, so that this module needs no JAXB. */
    private static boolean hasAdapterOrIsLeftOut(AnnotatedElement element) {
        return Arrays.stream(element.getAnnotations())
                .map(annotation -> annotation.annotationType().getName())
                .anyMatch(name -> name.startsWith(XML + "adapters.") || name.equals(XML + "XmlTransient"));
    }
}
