package io.moduletest.time;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether anybody has looked at the outcome of a future, directly or through a stage that depends on it. */
final class Receipt {

    private volatile @Nullable Receipt source;

    private volatile boolean read;

    /** Those of the futures that {@code allOf} combined into this one's. */
    private volatile List<Receipt> parts = List.of();

    Receipt(@Nullable Receipt source) {
        this.source = source;
    }

    void combines(List<Receipt> parts) {
        this.parts = parts;
    }

    void markRead() {
        Receipt receipt = this;
        while (receipt != null) {
            Receipt next = receipt.source;
            receipt.read = true;
            receipt.source = null;
            List<Receipt> combined = receipt.parts;
            receipt.parts = List.of();
            combined.forEach(Receipt::markRead);
            receipt = next;
        }
    }

    boolean isRead() {
        return read;
    }
}
