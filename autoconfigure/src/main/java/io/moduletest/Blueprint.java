package io.moduletest;

import org.jspecify.annotations.Nullable;

/** What the first test with a set-up worked out, for the others to replay. All of it is immutable. */
final class Blueprint {

    volatile @Nullable RecordedDefinitions definitions;

    volatile @Nullable MockPlan plan;
}
