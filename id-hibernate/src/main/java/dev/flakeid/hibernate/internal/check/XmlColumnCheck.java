package dev.flakeid.hibernate.internal.check;

import dev.flakeid.hibernate.internal.mapping.MappedAttribute;
import dev.flakeid.hibernate.internal.mapping.Warnings;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Type;
import java.util.Arrays;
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

    private XmlColumnCheck() {}

    public static void run(Metadata metadata, SessionFactoryImplementor factory) {
        for (MappedAttribute attribute : MappedAttribute.all(metadata)) {
            if (attribute.value() instanceof BasicValue value
                    && value.getType() instanceof BasicType<?> type
                    && type.getJavaTypeDescriptor() instanceof XmlJavaType<?> content
                    && factory.getSessionFactoryOptions().getXmlFormatMapper() instanceof JaxbXmlFormatMapper) {
                new ColumnContent(XmlColumnCheck::isHandled, (part, holder) -> check(attribute, part, holder))
                        .walk(content.getJavaType());
            }
        }
    }

    private static void check(MappedAttribute column, Type part, @Nullable Field holder) {
        if (holder != null && part instanceof Class<?> type && ColumnContent.isId(type)) {
            Warnings.ofMapping(("The XML column %s holds a %s in %s.%s, which JAXB cannot read back and may lose."
                            + " Give that property an @XmlJavaTypeAdapter")
                    .formatted(
                            column,
                            type.getSimpleName(),
                            holder.getDeclaringClass().getName(),
                            holder.getName()));
        }
    }

    private static boolean isHandled(AnnotatedElement element) {
        return hasAdapterOrIsLeftOut(element) || (element instanceof Field field && isHandledElsewhere(field));
    }

    private static boolean isHandledElsewhere(Field field) {
        Class<?> owner = field.getDeclaringClass();
        return hasAdapterOrIsLeftOut(owner.getPackage())
                || Arrays.stream(owner.getDeclaredMethods())
                        .anyMatch(method ->
                                MappedAttribute.isMemberOf(method, field.getName()) && hasAdapterOrIsLeftOut(method));
    }

    /** Goes by names, so that this module needs no JAXB. */
    private static boolean hasAdapterOrIsLeftOut(AnnotatedElement element) {
        return Arrays.stream(element.getAnnotations())
                .map(annotation -> annotation.annotationType().getName())
                .anyMatch(name -> name.startsWith(XML + "adapters.") || name.equals(XML + "XmlTransient"));
    }
}
