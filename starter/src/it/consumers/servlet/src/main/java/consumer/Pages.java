package consumer;

import jakarta.validation.Valid;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseBody;

@Controller
public class Pages {

    private final Notebook notebook;

    Pages(Notebook notebook) {
        this.notebook = notebook;
    }

    @GetMapping("/notes")
    String list(Model model) {
        model.addAttribute("notes", notebook.first());
        return "notes";
    }

    @PostMapping("/notes")
    String add(@Valid Note note) {
        notebook.add(note);
        return "redirect:/notes";
    }

    @GetMapping("/api/notes")
    @ResponseBody
    CompletableFuture<List<Note>> later() {
        return CompletableFuture.supplyAsync(notebook::first, CompletableFuture.delayedExecutor(1, TimeUnit.MINUTES));
    }
}
