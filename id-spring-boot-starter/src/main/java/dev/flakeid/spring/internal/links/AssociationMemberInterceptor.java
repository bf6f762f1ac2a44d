package dev.flakeid.spring.internal.links;

import dev.flakeid.spring.internal.text.PlainIdTexts;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.data.mapping.PersistentEntity;
import org.springframework.data.mapping.PersistentProperty;
import org.springframework.data.mapping.context.PersistentEntities;
import org.springframework.data.rest.core.mapping.PropertyAwareResourceMapping;
import org.springframework.data.rest.core.mapping.ResourceMappings;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;

/**
 * Data REST finds the member in {@code /posts/1/tags/2} by comparing the last segment with each ID's {@code toString()}.
 * With a typed ID, a {@code DELETE} would remove nothing and report success. So this spells the segment that way.
 */
public final class AssociationMemberInterceptor implements HandlerInterceptor {
    private static final String CONTROLLER =
            "org.springframework.data.rest.webmvc.RepositoryPropertyReferenceController";
    private static final String MEMBER = "propertyId";

    private final BeanFactory beans;
    private final PlainIdTexts texts;

    public AssociationMemberInterceptor(BeanFactory beans) {
        this.beans = beans;
        this.texts = new PlainIdTexts(beans);
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (handler instanceof HandlerMethod method
                && method.getBeanType().getName().equals(CONTROLLER)
                && request.getAttribute(HandlerMapping.URI_TEMPLATE_VARIABLES_ATTRIBUTE) instanceof Map<?, ?> path
                && path.get(MEMBER) instanceof String member) {
            idTypeOf(String.valueOf(path.get("repository")), String.valueOf(path.get("property")))
                    .filter(type -> texts.matches(TypeDescriptor.valueOf(String.class), type))
                    .map(type -> texts.convert(member, TypeDescriptor.valueOf(String.class), type))
                    .ifPresent(id -> {
                        Map<Object, Object> respelled = new LinkedHashMap<>(path);
                        respelled.put(MEMBER, id.toString());
                        request.setAttribute(HandlerMapping.URI_TEMPLATE_VARIABLES_ATTRIBUTE, respelled);
                    });
        }
        return true;
    }

    private Optional<TypeDescriptor> idTypeOf(String repository, String association) {
        return beans.getBean(ResourceMappings.class).stream()
                .filter(resource -> resource.isExported() && resource.getPath().matches(repository))
                .findFirst()
                .map(resource -> resource.getProperty(association))
                .map(PropertyAwareResourceMapping::getProperty)
                .flatMap(property ->
                        beans.getBean(PersistentEntities.class).getPersistentEntity(property.getActualType()))
                .<PersistentProperty<?>>map(PersistentEntity::getIdProperty)
                .map(id -> TypeDescriptor.valueOf(id.getType()));
    }
}
