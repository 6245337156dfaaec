package consumer

import java.time.Year

class Footer {
    String text() {
        Year.now().toString()
    }
}
