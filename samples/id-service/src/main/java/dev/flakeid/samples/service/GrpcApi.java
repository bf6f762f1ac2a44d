package dev.flakeid.samples.service;

import dev.flakeid.FlakeException;
import dev.flakeid.samples.service.proto.BatchRequest;
import dev.flakeid.samples.service.proto.BatchResponse;
import dev.flakeid.samples.service.proto.SonyFlakeRequest;
import dev.flakeid.samples.service.proto.SonyFlakeResponse;
import dev.flakeid.samples.service.proto.SonyflakeServiceGrpc;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.Arrays;
import java.util.function.Supplier;

/** The service of {@code sonyflake.proto}. */
final class GrpcApi extends SonyflakeServiceGrpc.SonyflakeServiceImplBase {
    private final Issuer issuer;

    GrpcApi(Issuer issuer) {
        this.issuer = issuer;
    }

    /** The fork draws {@code num} IDs and returns the last, which no client can tell from drawing one. */
    @Override
    public void nextID(SonyFlakeRequest request, StreamObserver<SonyFlakeResponse> replies) {
        answer(replies, () -> {
            issuer.allowed(Math.max(1, Integer.toUnsignedLong(request.getNum())));
            long id = issuer.next();
            return SonyFlakeResponse.newBuilder()
                    .setId(id)
                    .setMsb(id >>> 63)
                    .setTime(issuer.field(id, "time"))
                    .setSequence(issuer.field(id, "sequence"))
                    .setMachineID(issuer.field(id, "machine"))
                    .build();
        });
    }

    @Override
    public void nextIDs(BatchRequest request, StreamObserver<BatchResponse> replies) {
        answer(replies, () -> {
            BatchResponse.Builder reply = BatchResponse.newBuilder();
            Arrays.stream(issuer.next(Integer.toUnsignedLong(request.getCount())))
                    .forEach(reply::addIds);
            return reply.build();
        });
    }

    private static <T> void answer(StreamObserver<T> replies, Supplier<T> reply) {
        try {
            replies.onNext(reply.get());
            replies.onCompleted();
        } catch (IllegalArgumentException e) {
            replies.onError(
                    Status.INVALID_ARGUMENT.withDescription(e.getMessage()).asException());
        } catch (FlakeException e) {
            replies.onError(
                    Status.UNAVAILABLE.withDescription(Issuer.forClients(e)).asException());
        }
    }
}
