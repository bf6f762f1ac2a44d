package dev.flakeid.contract.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;

/** Makes calls race. */
public final class AtOnce {
    private AtOnce() {}

    /** Starts this many calls together, each on its own thread and with its index, and returns their results. */
    public static <T> List<T> call(int count, IntFunction<T> action) throws InterruptedException, ExecutionException {
        CountDownLatch ready = new CountDownLatch(count);
        List<FutureTask<T>> calls = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int index = i;
            FutureTask<T> call = new FutureTask<>(() -> {
                ready.countDown();
                ready.await();
                return action.apply(index);
            });
            calls.add(call);
            new Thread(call).start();
        }
        List<T> results = new ArrayList<>();
        for (FutureTask<T> call : calls) {
            results.add(call.get());
        }
        return results;
    }
}
