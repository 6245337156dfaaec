package io.moduletest.time;

import org.jspecify.annotations.Nullable;

/** Whether anybody has looked at the outcome of a future, directly or through a stage that depends on it. */
final class Receipt {

    private volatile @Nullable Receipt source;

    private volatile boolean read;

    Receipt(@Nullable Receipt source) {
        this.source = source;
    }

    void markRead() {
        Receipt receipt = this;
        while (receipt != null) {
            Receipt next = receipt.source;
            receipt.read = true;
            receipt.source = null;
            receipt = next;
        }
    }

    boolean isRead() {
        return read;
    }
}
