package dev.flakeid;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

final class Threads {
    private Threads() {}

    /** Starts these many threads together, and returns what each returned. */
    static <V> List<V> run(int count, IntFunction<V> work) throws InterruptedException, ExecutionException {
        ExecutorService pool = Executors.newFixedThreadPool(count);
        try {
            CyclicBarrier start = new CyclicBarrier(count);
            List<Callable<V>> tasks = IntStream.range(0, count)
                    .<Callable<V>>mapToObj(index -> () -> {
                        start.await();
                        return work.apply(index);
                    })
                    .toList();
            List<V> results = new ArrayList<>();
            for (Future<V> result : pool.invokeAll(tasks)) {
                results.add(result.get());
            }
            return results;
        } finally {
            pool.shutdownNow();
        }
    }
}
