package dev.flakeid.spring.internal.graphql;

import dev.flakeid.spring.internal.text.PlainIdTexts;
import graphql.execution.DataFetcherResult;
import graphql.execution.instrumentation.Instrumentation;
import graphql.execution.instrumentation.InstrumentationState;
import graphql.execution.instrumentation.parameters.InstrumentationFieldFetchParameters;
import graphql.schema.DataFetcher;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.GraphQLFieldDefinition;
import graphql.schema.GraphQLTypeUtil;
import graphql.schema.LightDataFetcher;
import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.beans.factory.BeanFactory;
import reactor.core.publisher.Flux;

/** Gives the scalars {@code ID} and {@code String} the text of a typed ID. They would call its {@code toString()}. */
public final class TypedIdInstrumentation implements Instrumentation {
    private static final Set<String> TEXT_SCALARS = Set.of("ID", "String");

    private final PlainIdTexts texts;

    public TypedIdInstrumentation(BeanFactory beans) {
        this.texts = new PlainIdTexts(beans);
    }

    /** The fetcher is a light one, so that reading a property still needs no environment to be built. */
    @Override
    public DataFetcher<?> instrumentDataFetcher(
            DataFetcher<?> fetcher,
            InstrumentationFieldFetchParameters parameters,
            @Nullable InstrumentationState state) {
        return new LightDataFetcher<@Nullable Object>() {
            @Override
            public @Nullable Object get(
                    GraphQLFieldDefinition field,
                    @Nullable Object source,
                    Supplier<DataFetchingEnvironment> environment)
                    throws Exception {
                Object value = fetcher instanceof LightDataFetcher<?> light
                        ? light.get(field, source, environment)
                        : fetcher.get(environment.get());
                boolean isText = TEXT_SCALARS.contains(
                        GraphQLTypeUtil.unwrapAll(field.getType()).getName());
                return isText
                        ? printed(value, GraphQLTypeUtil.isList(GraphQLTypeUtil.unwrapNonNull(field.getType())))
                        : value;
            }

            @Override
            public @Nullable Object get(DataFetchingEnvironment environment) throws Exception {
                return get(environment.getFieldDefinition(), environment.getSource(), () -> environment);
            }
        };
    }

    /** Outside a list, an {@code Iterable} such as a {@code Path} is one value. */
    private @Nullable Object printed(@Nullable Object value, boolean isList) {
        if (value == null || value instanceof String) {
            return value;
        } else if (value instanceof CompletionStage<?> later) {
            return later.thenApply(result -> printed(result, isList));
        } else if (value instanceof Publisher<?> subscription) {
            return Flux.from(subscription).mapNotNull(event -> printed(event, isList));
        } else if (value instanceof DataFetcherResult<?> result) {
            return result.map(data -> printed(data, isList));
        } else if (value instanceof Optional<?> optional) {
            return printed(optional.orElse(null), isList);
        }
        Stream<?> elements = isList ? elementsOf(value) : null;
        return elements == null
                ? texts.printable(value)
                : elements.map(element ->
                                printed(element, element instanceof Collection || element instanceof Object[]))
                        .toList();
    }

    private static @Nullable Stream<?> elementsOf(Object list) {
        if (list instanceof Iterable<?> iterable) {
            return StreamSupport.stream(iterable.spliterator(), false);
        } else if (list instanceof Object[] array) {
            return Arrays.stream(array);
        }
        return list instanceof Stream<?> stream ? stream : null;
    }
}
