"""Authority plugins, and the one matcher that scores their candidates.

A plugin needs only the names here, and all else is private. docs/reference/resolvers.md explains them.
"""

from marcld.client import HttpClient
from marcld.resolvers.interface import Candidate, Heading, HeadingKind, Resolver, ResolverUnavailable

__all__ = ["Candidate", "Heading", "HeadingKind", "HttpClient", "Resolver", "ResolverUnavailable"]
