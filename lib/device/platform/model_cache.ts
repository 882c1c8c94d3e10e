/** The cache that holds the model. It is large, so it outlives each version of the app. */
export const MODEL_CACHE = "firewriter-model";
