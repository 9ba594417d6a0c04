"""Sentences for the user: what was assumed while reading, and the input that a complaint is about."""


def notify(notices: list[str], sentence: str) -> None:
    """Add a notice once."""
    if sentence not in notices:
        notices.append(sentence)


def quoted(text: str) -> str:
    """The user's text for a message: short, and with no character that a terminal would act on."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
