"""Builds the laws, trees and histories that a study describes."""
