"""Push-to-talk. One thread holds the microphone, and another feeds the recogniser's process."""

import contextlib
import itertools
import queue
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Future

from engine.core.translatable import message
from engine.listening.child import ChildRecogniser
from engine.listening.intents import Phrasebook
from engine.listening.microphone import Microphone, system_microphone
from engine.listening.recognise import SPHINX, chosen_source
from engine.listening.sound import MAX_SECONDS, Converter, ListeningError, Samples, loudness
from engine.listening.whisper_models import is_for_english

MAX_WAITING_QUESTIONS = 4
_MICROPHONE_GRACE_S = 5
_NAMES_GRACE_S = 2
_SILENT = message("Listening: the microphone is silent; unmute it, or allow the game to use it.")


class _Question:
    def __init__(self) -> None:
        self.text: Future[str] = Future()
        self.text.set_running_or_notify_cancel()  # so that it cannot be cancelled under us
        self.released = threading.Event()
        self.level = 0.0
        self.seconds = 0.0
        self.is_silent = True
        self._blocks: queue.SimpleQueue[tuple[Samples, int] | None] = queue.SimpleQueue()

    def add(self, samples: Samples, rate: int) -> None:
        if self.seconds < MAX_SECONDS:
            samples = samples[: MAX_SECONDS * rate]
            self.seconds += len(samples) / rate
            self.level = loudness(samples)
            self.is_silent = self.is_silent and not samples.any()
            self._blocks.put((samples, rate))

    def end(self) -> None:
        self.level = 0.0
        self._blocks.put(None)

    def sound(self) -> Iterator[bytes]:
        converter = None
        while block := self._blocks.get(timeout=MAX_SECONDS + _MICROPHONE_GRACE_S):
            samples, rate = block
            converter = converter or Converter(rate)
            yield converter.convert(samples)
        if converter:
            yield converter.convert(samples[:0], last=True)


class Listener:
    """Call `start`, `stop` and `close` from one thread. `notify` is called on others."""

    def __init__(
        self,
        phrasebook: Phrasebook,
        source: str | None,
        notify: Callable[[str], None],
        microphone: Microphone = system_microphone,
    ) -> None:
        self._phrasebook, self._source = phrasebook, source
        self._notify, self._microphone = notify, microphone
        self._held: _Question | None = None
        self._waiting: list[_Question] = []
        self._child: ChildRecogniser | None = None
        self._child_source = ""
        self._names: Sequence[str] = ()  # that the next question may hold
        self._child_names: set[str] | None = None
        self._told: set[str] = set()
        self._is_closed = False
        self._state_lock, self._microphone_lock = threading.Lock(), threading.Lock()

    @property
    def level(self) -> float:
        """Return how loud the microphone is, from 0 to 1."""
        return self._held.level if self._held else 0.0

    def start(self, names: Future[Sequence[str]] | None = None) -> None:
        """`names` are those of the places that the player may speak of, likeliest first."""
        self._waiting = [one for one in self._waiting if not one.text.done()]
        if self._held or self._is_closed or len(self._waiting) >= MAX_WAITING_QUESTIONS:
            return
        self._held = question = _Question()
        earlier = self._waiting[-1] if self._waiting else None
        self._waiting.append(question)
        threading.Thread(target=self._record, args=(question,), daemon=True).start()
        threading.Thread(target=self._answer, args=(question, earlier, names), daemon=True).start()

    def stop(self) -> Future[str]:
        """Give the words heard since `start`, or "" if they are not understood or on failure."""
        question, self._held = self._held, None
        if question is None:
            nothing: Future[str] = Future()
            nothing.set_result("")
            return nothing
        question.released.set()
        return question.text

    def close(self) -> None:
        self.stop()
        self._is_closed = True
        self._drop_child()

    def _give_up(self, trouble: object) -> None:
        self._tell(message("Listening: {trouble}; type your questions instead.", trouble=trouble))

    def _tell(self, notice: str) -> None:
        with self._state_lock:
            is_news = notice not in self._told and not self._is_closed
            self._told.add(notice)
        if is_news:
            self._notify(notice)

    def _record(self, question: _Question) -> None:
        try:
            if self._microphone_lock.acquire(timeout=_MICROPHONE_GRACE_S):
                try:
                    with self._microphone(question.add):
                        question.released.wait(MAX_SECONDS)
                finally:
                    self._microphone_lock.release()
            if question.is_silent and question.seconds >= 1:
                self._tell(_SILENT)
        except ListeningError as error:
            self._give_up(error)
        finally:
            question.end()

    def _answer(
        self, question: _Question, earlier: _Question | None, names: Future[Sequence[str]] | None
    ) -> None:
        text = ""
        try:
            if earlier:
                earlier.text.result()  # each of its own waits has a bound
            with contextlib.suppress(TimeoutError, CancelledError):
                self._names = names.result(_NAMES_GRACE_S) if names else ()
            if chosen_source(self._source) != self._child_source:
                self._drop_child()  # a better model has been fetched
            text = self._recognise(question.sound())
        except queue.Empty:
            self._drop_child()  # it holds half a question
            self._give_up(message("the microphone has stopped answering"))
        except ListeningError as error:
            self._drop_child()
            self._give_up(error)
        finally:
            question.text.set_result(text)

    def _recognise(self, sound: Iterator[bytes]) -> str:
        so_far: list[bytes] = []
        try:
            for pcm in filter(None, sound):
                so_far.append(pcm)
                self._recogniser().feed(pcm)
            return self._recogniser().finish() if so_far else ""
        except ListeningError as error:
            if chosen_source(self._source).lower() == SPHINX or not is_for_english(self._source):
                raise
            self._drop_child()
            self._source = SPHINX
            self._tell(
                message("Listening: {trouble}; PocketSphinx listens instead.", trouble=error)
            )
            return self._recognise(itertools.chain(so_far, sound))

    def _recogniser(self) -> ChildRecogniser:
        """Start at the first sound, so that a machine with no microphone never pays for it."""
        if not (child := self._child):
            child, self._child_names = ChildRecogniser(), None
            with self._state_lock:
                self._child = None if self._is_closed else child
            if self._is_closed:
                child.close()
            self._child_source = chosen_source(self._source)
        if self._child_names != set(self._names):
            child.load(self._phrasebook.with_names(self._names), self._child_source)
            self._child_names = set(self._names)
        return child

    def _drop_child(self) -> None:
        with self._state_lock:
            child, self._child = self._child, None
        if child:
            child.close()
