package dev.flakeid.spring.internal.text;

import dev.flakeid.spring.internal.jpa.MappedIds;
import dev.flakeid.spring.internal.kotlin.KotlinTypes;
import dev.flakeid.spring.internal.number.IdNames;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springdoc.core.customizers.ParameterCustomizer;
import org.springframework.core.MethodParameter;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;

/**
 * Has springdoc describe as strings those IDs in URLs and headers whose Java type does not show them to be IDs. A
 * generated client would otherwise take an ID from a body as a string, and have to round it to put it in a path.
 */
public final class IdParameters implements ParameterCustomizer, GlobalOpenApiCustomizer {
    private final IdTextResolver texts;
    private final Supplier<List<Class<?>>> managedTypes;

    public IdParameters(IdTextResolver texts, Supplier<List<Class<?>>> managedTypes) {
        this.texts = texts;
        this.managedTypes = managedTypes;
    }

    /** Handles an entity that Spring Data looks up by its key, and a Kotlin value class. */
    @Override
    public @Nullable Parameter customize(@Nullable Parameter parameter, MethodParameter source) {
        if (parameter != null && parameter.getSchema() != null && parameter.getIn() != null) {
            Class<?> type = KotlinTypes.declaredClass(source);
            boolean fromText = source.hasParameterAnnotation(PathVariable.class)
                    || source.hasParameterAnnotation(RequestParam.class);
            if (texts.ofType(type) != null || (fromText && MappedIds.hasOurKey(type))) {
                describeAsString(parameter);
            }
        }
        return parameter;
    }

    /** Handles a plain {@code long}, which only its name and its place can show to be an ID. */
    @Override
    public void customise(OpenAPI api) {
        EntityNames entities = new EntityNames(managedTypes.get());
        Objects.<Map<String, PathItem>>requireNonNullElse(api.getPaths(), Map.of())
                .forEach((path, item) -> item.readOperations().stream()
                        .flatMap(operation -> all(operation.getParameters()))
                        .filter(parameter -> parameter.getName() != null && parameter.getSchema() != null)
                        .filter(parameter -> StringSchemas.isLong(element(parameter.getSchema())))
                        .filter(parameter -> isId(parameter.getName(), path, api, entities))
                        .forEach(IdParameters::describeAsString));
    }

    private static void describeAsString(Parameter parameter) {
        Schema<?> schema = parameter.getSchema();
        if (schema.getItems() == null) {
            parameter.setSchema(StringSchemas.asString(schema));
        } else {
            schema.setItems(StringSchemas.asString(schema.getItems()));
        }
    }

    private boolean isId(String name, String path, OpenAPI api, EntityNames entities) {
        String owner = IdNames.owner(name);
        if (owner == null) {
            return entities.isReference(IdNames.letters(name));
        }
        // The "id" of /posts/{id}/likes is a post's, and so are the "ids" of /posts?ids=1,2.
        int variable = path.indexOf("/{" + name + "}");
        String before = variable < 0 ? path : path.substring(0, variable);
        String resource = IdNames.letters(before.substring(before.lastIndexOf('/') + 1));
        String described = owner.isEmpty() && variable >= 0 ? before + "/{" + name + "}" : path;
        return texts.longIds().writesStrings()
                || entities.hasOurKey(owner.isEmpty() ? resource : owner)
                        .orElseGet(() -> entities.isReference(owner)
                                || isStringInBody(name, api.getPaths().get(described), api));
    }

    private static boolean isStringInBody(String name, @Nullable PathItem item, OpenAPI api) {
        return item != null
                && item.readOperations().stream()
                        .flatMap(IdParameters::bodies)
                        .map(body -> resolved(element(body), api).getProperties())
                        .filter(Objects::nonNull)
                        .map(properties -> properties.get(name))
                        .anyMatch(property -> property != null && StringSchemas.isString(element(property)));
    }

    private static Stream<Schema<?>> bodies(Operation operation) {
        Stream<Content> request = Stream.ofNullable(operation.getRequestBody()).map(body -> body.getContent());
        Stream<Content> responses = Stream.ofNullable(operation.getResponses())
                .flatMap(byStatus -> byStatus.entrySet().stream())
                .filter(response -> response.getKey().startsWith("2"))
                .map(response -> response.getValue().getContent());
        return Stream.concat(request, responses)
                .filter(Objects::nonNull)
                .flatMap(content -> content.values().stream())
                .<Schema<?>>map(media -> media.getSchema())
                .filter(Objects::nonNull);
    }

    private static Schema<?> resolved(Schema<?> schema, OpenAPI api) {
        return api.getComponents() == null
                ? schema
                : StringSchemas.resolved(schema, api.getComponents().getSchemas());
    }

    private static Schema<?> element(Schema<?> schema) {
        return schema.getItems() == null ? schema : schema.getItems();
    }

    private static <T> Stream<T> all(@Nullable Collection<T> values) {
        return values == null ? Stream.empty() : values.stream();
    }
}
