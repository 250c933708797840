"""Arrays: trees and their failure criteria, states, spares and allocation."""
