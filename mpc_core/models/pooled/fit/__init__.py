"""From a cohort to the pooled model's posterior."""
