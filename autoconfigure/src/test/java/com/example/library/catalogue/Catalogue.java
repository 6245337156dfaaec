package com.example.library.catalogue;

import com.example.library.LibraryApplication;
import java.util.List;
import org.springframework.stereotype.Component;
import org.springframework.stereotype.Service;

@Service
public record Catalogue(Index index, List<Source> sources, IsbnLookup lookup, LibraryApplication.Branch branch) {

    public interface Source {}

    /** Nothing in the application implements it. */
    public interface IsbnLookup {}

    public record Index(Tokenizer tokenizer) {}

    public static final class Tokenizer {}

    @Component
    static class Shelves implements Source {}
}
