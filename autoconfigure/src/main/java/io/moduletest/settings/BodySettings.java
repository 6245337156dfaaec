package io.moduletest.settings;

import org.apiguardian.api.API;

/**
 * A declared request or response body.
 *
 * @param json false if it was written as a string, which is then the text itself
 */
@API(status = API.Status.INTERNAL)
public record BodySettings(String text, boolean json) {}
