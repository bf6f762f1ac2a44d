package dev.flakeid.hibernate;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.internal.boot.FlakesService;
import dev.flakeid.hibernate.internal.boot.IdSource;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.mapping.IdOptions;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import java.util.Objects;
import java.util.Properties;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.id.IdentifierGenerator;
import org.hibernate.service.ServiceRegistry;
import org.hibernate.type.Type;
import org.jspecify.annotations.Nullable;

/**
 * An {@code IdentifierGenerator} for mappings that name one by its class, as {@code @GenericGenerator} does. Prefer
 * {@link FlakeId}. The key's {@link FlakeIdType} gives the format; a plain {@code long} key needs no such type, and
 * takes the optional parameter {@code format} instead.
 */
public final class FlakeIdentifierGenerator implements IdentifierGenerator {
    private static final long serialVersionUID = 1L;

    private transient @Nullable IdSource source;

    /** Creates a generator that Hibernate then configures for one key. */
    public FlakeIdentifierGenerator() {}

    /**
     * Ties this generator to its key.
     *
     * @throws FlakeException {@code INVALID_MAPPING} if the key's type or the parameters do not suit this generator, or
     *     {@code UNKNOWN_FORMAT} if they name no format
     */
    @Override
    @SuppressWarnings("removal") // The only form that Hibernate 6.6 calls.
    public void configure(Type type, Properties parameters, ServiceRegistry registry) {
        FlakesService service = FlakesService.of(registry);
        String key = "The key of " + parameters.getProperty(ENTITY_NAME);
        IdOptions options = IdOptions.from(key, parameters);
        IdJdbcType idType = IdJdbcType.of(type);
        if (idType == null && type.getReturnedClass() == Long.class) {
            idType = service.rules()
                    .resolve(key, Long.class, new IdOptions(options.format(), Storage.BIGINT, false, false));
        }
        if (idType == null) {
            throw invalid(key + " is a " + type.getReturnedClass().getTypeName() + " without FlakeIdType");
        }
        IdMapping mapping = idType.mapping();
        if (mapping.compat() || options.compat() || options.allowAssigned()) {
            throw invalid(key + " asks FlakeIdentifierGenerator for compat or allowAssigned, which it does not offer");
        }
        if (!options.format().isEmpty()
                && !options.format().equals(mapping.format().name())) {
            throw invalid("%s has a type for %s, but a generator for %s"
                    .formatted(key, mapping.format().name(), options.format()));
        }
        source = service.source(mapping);
    }

    private static FlakeException invalid(String problem) {
        return new FlakeException(ErrorCode.INVALID_MAPPING, problem + ". Annotate it with @FlakeId instead");
    }

    /**
     * Returns a new ID.
     *
     * @throws FlakeException if no unique ID can be issued
     */
    @Override
    public Object generate(SharedSessionContractImplementor session, Object entity) {
        return Objects.requireNonNull(source).next(session, null);
    }
}
