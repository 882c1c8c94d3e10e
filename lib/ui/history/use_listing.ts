import { useSignal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import {
  type Filter,
  type ListItem,
  listRecords,
} from "@/lib/device/replica/queries/listing.ts";
import { useQuery } from "../use_query.ts";
import type { View } from "./use_view.ts";

/** The records that answer a filter, which may lag behind the one being typed. */
export interface Listing extends Filter {
  items: ListItem[];
  hasMore: boolean;
  /** How many records a search could not open. */
  unopened: number;
}

interface ListingState {
  listing?: Listing;
  /** The listing does not answer the view yet, or only in part. */
  isBusy: boolean;
  problem?: string;
}

/** Lists a view's records. A new search shows each match as soon as it is found. */
export function useListing({ until, wanted, ...view }: View): ListingState {
  const query = view.query.trim();
  const stop = useMemo(() => new AbortController(), [query, until, wanted]);
  useEffect(() => () => stop.abort(), [stop]);
  const known = useMemo(() => new Map<string, ListItem>(), []);
  const soFar = useSignal<Listing>();

  const { value, problem } = useQuery(async () => {
    const listing: Listing = {
      query,
      until,
      items: [],
      hasMore: false,
      unopened: 0,
    };
    const found = listRecords(listing, {
      signal: stop.signal,
      onUnopened: () => listing.unopened++,
      known,
    });
    for await (const item of found) {
      listing.hasMore = listing.items.length === wanted;
      if (listing.hasMore) break;
      listing.items.push(item);
      if (query && !stop.signal.aborted) soFar.value = { ...listing };
    }
    return { listing, stop };
  }, [stop]);

  const isNewSearch = value?.listing.query !== query &&
    soFar.value?.query === query;
  return {
    listing: isNewSearch ? soFar.value : value?.listing,
    isBusy: !problem && value?.stop !== stop,
    problem,
  };
}
