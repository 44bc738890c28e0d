"""Events to platform-neutral messages."""

from bot.render.audience import Audience, Marks
from bot.render.message import Message, Rendered
from bot.render.renderer import Renderer

__all__ = ["Audience", "Marks", "Message", "Rendered", "Renderer"]
