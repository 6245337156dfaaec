package kotlin.coroutines;

/** Has the name of the parameter that Kotlin adds to a suspending function. */
public interface Continuation<T> {}
